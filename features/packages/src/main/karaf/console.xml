<?xml version="1.0" encoding="UTF-8"?>
<!-- Schema 1.3, for the requirement. None of these bundles demands a service. -->
<features xmlns="http://karaf.apache.org/xmlns/features/v1.3.0" name="tetra-ss-console-@version@">
  <!-- Karaf 4.4's own Web Console is too old for the plugin, so this brings Felix's. -->
  <feature name="tetra-ss-console" version="@version@" description="The web console. First add console/framework.properties to etc/custom.properties.">
    <feature>tetra-ss-base</feature>
    <bundle dependency="true">mvn:commons-io/commons-io/2.22.0</bundle>
    <bundle dependency="true">mvn:commons-fileupload/commons-fileupload/1.6.0</bundle>
    <bundle dependency="true">mvn:org.owasp.encoder/encoder/1.3.1</bundle>
    <bundle>mvn:org.apache.felix/org.apache.felix.http.servlet-api/6.1.0</bundle>
    <bundle>mvn:org.apache.felix/org.apache.felix.http.jetty12/1.1.8</bundle>
    <bundle>mvn:org.apache.felix/org.apache.felix.inventory/2.0.0</bundle>
    <bundle>mvn:org.apache.felix/org.apache.felix.webconsole/5.0.18</bundle>
    <bundle>mvn:tetra.ss/tetra.ss.console/@version@</bundle>
    <!-- Those properties provide this. Without them nothing is installed, since admin/admin would work. -->
    <requirement>tetra.ss.console.properties</requirement>
  </feature>
</features>
