<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.1" name="tetra-ss-bic-@version@">
  <feature name="tetra-ss-bic" version="@version@" description="Barring of Incoming Calls">
    <feature>tetra-ss-base</feature>
    <bundle>mvn:tetra.ss/tetra.ss.bic/@version@</bundle>
  </feature>
</features>
