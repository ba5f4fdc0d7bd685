<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.1" name="tetra-ss-monitoring-@version@">
  <feature name="tetra-ss-monitoring" version="@version@" description="Health checks and Prometheus metrics">
    <feature>tetra-ss-base</feature>
    <bundle>mvn:tetra.ss/tetra.ss.health/@version@</bundle>
    <bundle>mvn:tetra.ss/tetra.ss.metrics/@version@</bundle>
  </feature>
</features>
