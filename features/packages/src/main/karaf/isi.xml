<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.1" name="tetra-ss-isi-@version@">
  <feature name="tetra-ss-isi" version="@version@" description="The ANF-ISISS entity and its SIP link">
    <feature>tetra-ss-base</feature>
    <bundle>mvn:tetra.ss/tetra.ss.isiss/@version@</bundle>
    <bundle>mvn:tetra.ss/tetra.ss.sip/@version@</bundle>
  </feature>
</features>
