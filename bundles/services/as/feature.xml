<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.1" name="tetra-ss-as-@version@">
  <feature name="tetra-ss-as" version="@version@" description="Area Selection">
    <feature>tetra-ss-base</feature>
    <bundle>mvn:tetra.ss/tetra.ss.as.api/@version@</bundle>
    <bundle>mvn:tetra.ss/tetra.ss.as/@version@</bundle>
  </feature>
</features>
