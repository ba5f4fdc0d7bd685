<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.1" name="tetra-ss-sna-@version@">
  <feature name="tetra-ss-sna" version="@version@" description="Short Number Addressing">
    <feature>tetra-ss-base</feature>
    <bundle>mvn:tetra.ss/tetra.ss.sna.api/@version@</bundle>
    <bundle>mvn:tetra.ss/tetra.ss.sna/@version@</bundle>
  </feature>
</features>
