<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.1" name="tetra-ss-remote-@version@">
  <feature name="tetra-ss-remote" version="@version@" description="The remote API. It serves nothing until its port is set.">
    <feature>tetra-ss-base</feature>
    <bundle dependency="true">mvn:commons-io/commons-io/2.22.0</bundle>
    <bundle dependency="true">mvn:commons-fileupload/commons-fileupload/1.6.0</bundle>
    <bundle>mvn:org.apache.felix/org.apache.felix.http.servlet-api/6.1.0</bundle>
    <!-- The API needs only its classes. Once started, it would open a port of its own. -->
    <bundle start="false">mvn:org.apache.felix/org.apache.felix.http.jetty12/1.1.8</bundle>
    <bundle>mvn:tetra.ss/tetra.ss.remote/@version@</bundle>
  </feature>
</features>
