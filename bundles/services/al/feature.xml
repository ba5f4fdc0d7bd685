<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.1" name="tetra-ss-al-@version@">
  <feature name="tetra-ss-al" version="@version@" description="Ambience Listening">
    <feature>tetra-ss-base</feature>
    <bundle>mvn:tetra.ss/tetra.ss.al.api/@version@</bundle>
    <bundle>mvn:tetra.ss/tetra.ss.al/@version@</bundle>
  </feature>
</features>
