<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.1" name="tetra-ss-lab-@version@">
  <feature name="tetra-ss-lab" version="@version@" description="The reference switch, for trying the services without a real one">
    <feature>tetra-ss-base</feature>
    <bundle>mvn:tetra.ss/tetra.ss.lab.api/@version@</bundle>
@services@
    <bundle>mvn:tetra.ss/tetra.ss.lab.switch/@version@</bundle>
  </feature>
</features>
