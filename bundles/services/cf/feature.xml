<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.1" name="tetra-ss-cf-@version@">
  <feature name="tetra-ss-cf" version="@version@" description="Call Forwarding">
    <feature>tetra-ss-base</feature>
    <bundle>mvn:tetra.ss/tetra.ss.cf.api/@version@</bundle>
    <bundle>mvn:tetra.ss/tetra.ss.cf/@version@</bundle>
  </feature>
</features>
