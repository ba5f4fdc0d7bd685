<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.1" name="tetra-ss-cad-@version@">
  <feature name="tetra-ss-cad" version="@version@" description="Call Authorized by Dispatcher">
    <feature>tetra-ss-base</feature>
    <bundle>mvn:tetra.ss/tetra.ss.cad.api/@version@</bundle>
    <bundle>mvn:tetra.ss/tetra.ss.cad/@version@</bundle>
  </feature>
</features>
