<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.1" name="tetra-ss-hold-@version@">
  <feature name="tetra-ss-hold" version="@version@" description="Call Hold">
    <feature>tetra-ss-base</feature>
    <bundle>mvn:tetra.ss/tetra.ss.hold.api/@version@</bundle>
    <bundle>mvn:tetra.ss/tetra.ss.hold/@version@</bundle>
  </feature>
</features>
