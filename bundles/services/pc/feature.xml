<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.1" name="tetra-ss-pc-@version@">
  <feature name="tetra-ss-pc" version="@version@" description="Priority Call">
    <feature>tetra-ss-base</feature>
    <bundle>mvn:tetra.ss/tetra.ss.pc/@version@</bundle>
  </feature>
</features>
