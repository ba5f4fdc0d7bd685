<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.1" name="tetra-ss-ci-@version@">
  <feature name="tetra-ss-ci" version="@version@" description="Call Identification">
    <feature>tetra-ss-base</feature>
    <bundle>mvn:tetra.ss/tetra.ss.ci.api/@version@</bundle>
    <bundle>mvn:tetra.ss/tetra.ss.ci/@version@</bundle>
  </feature>
</features>
