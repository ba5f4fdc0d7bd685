<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.1" name="tetra-ss-boc-@version@">
  <feature name="tetra-ss-boc" version="@version@" description="Barring of Outgoing Calls">
    <feature>tetra-ss-base</feature>
    <bundle>mvn:tetra.ss/tetra.ss.boc/@version@</bundle>
  </feature>
</features>
