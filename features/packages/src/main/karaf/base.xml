<?xml version="1.0" encoding="UTF-8"?>
<!-- Schema 1.2 in every feature: under a later one, Karaf would demand a feature that provides the switch's own services. -->
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.1" name="tetra-ss-base-@version@">
  <feature name="tetra-ss-base" version="@version@" description="Contracts, core, store, licences, deployer and shell commands">
    <bundle dependency="true">mvn:org.osgi/org.osgi.util.function/1.2.0</bundle>
    <bundle dependency="true">mvn:org.osgi/org.osgi.util.promise/1.3.0</bundle>
    <bundle dependency="true">mvn:org.osgi/org.osgi.service.component/1.5.1</bundle>
    <bundle dependency="true">mvn:org.apache.felix/org.apache.felix.scr/2.2.12</bundle>
    <bundle dependency="true">mvn:org.apache.felix/org.apache.felix.healthcheck.api/2.0.4</bundle>
    <bundle dependency="true">mvn:org.xerial/sqlite-jdbc/3.53.4.0</bundle>
    <bundle dependency="true">mvn:org.postgresql/postgresql/42.7.15</bundle>
    <bundle>mvn:tetra.ss/tetra.ss.codec/@version@</bundle>
    <bundle>mvn:tetra.ss/tetra.ss.api/@version@</bundle>
    <bundle>mvn:tetra.ss/tetra.ss.store/@version@</bundle>
    <bundle>mvn:tetra.ss/tetra.ss.licence/@version@</bundle>
    <bundle>mvn:tetra.ss/tetra.ss.handover/@version@</bundle>
    <bundle>mvn:tetra.ss/tetra.ss.core/@version@</bundle>
    <bundle>mvn:tetra.ss/tetra.ss.deployer/@version@</bundle>
    <bundle>mvn:tetra.ss/tetra.ss.commands/@version@</bundle>
    <bundle>mvn:tetra.ss/tetra.ss.provisioning/@version@</bundle>
  </feature>
</features>
