<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.1" name="tetra-ss-cw-@version@">
  <feature name="tetra-ss-cw" version="@version@" description="Call Waiting">
    <feature>tetra-ss-base</feature>
    <bundle>mvn:tetra.ss/tetra.ss.cw.api/@version@</bundle>
    <bundle>mvn:tetra.ss/tetra.ss.cw/@version@</bundle>
  </feature>
</features>
