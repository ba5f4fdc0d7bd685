<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.1" name="tetra-ss-tpi-@version@">
  <feature name="tetra-ss-tpi" version="@version@" description="Talking Party Identification">
    <feature>tetra-ss-base</feature>
    <bundle>mvn:tetra.ss/tetra.ss.tpi.api/@version@</bundle>
    <bundle>mvn:tetra.ss/tetra.ss.tpi/@version@</bundle>
  </feature>
</features>
