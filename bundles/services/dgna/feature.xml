<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.1" name="tetra-ss-dgna-@version@">
  <feature name="tetra-ss-dgna" version="@version@" description="Dynamic Group Number Assignment">
    <feature>tetra-ss-base</feature>
    <bundle>mvn:tetra.ss/tetra.ss.dgna.api/@version@</bundle>
    <bundle>mvn:tetra.ss/tetra.ss.dgna/@version@</bundle>
  </feature>
</features>
