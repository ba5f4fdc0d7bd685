<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.1" name="tetra-ss-dl-@version@">
  <feature name="tetra-ss-dl" version="@version@" description="Discreet Listening">
    <feature>tetra-ss-base</feature>
    <bundle>mvn:tetra.ss/tetra.ss.dl.api/@version@</bundle>
    <bundle>mvn:tetra.ss/tetra.ss.dl/@version@</bundle>
  </feature>
</features>
