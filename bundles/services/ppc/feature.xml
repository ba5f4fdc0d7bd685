<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.1" name="tetra-ss-ppc-@version@">
  <feature name="tetra-ss-ppc" version="@version@" description="Pre-emptive Priority Call">
    <feature>tetra-ss-base</feature>
    <bundle>mvn:tetra.ss/tetra.ss.ppc/@version@</bundle>
  </feature>
</features>
