<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>tetra.ss</groupId>
    <artifactId>bundles</artifactId>
    <version>0.2.0</version>
    <relativePath>..</relativePath>
  </parent>

  <artifactId>services</artifactId>
  <packaging>pom</packaging>
  <description>Every service. What needs them all depends on this pom.</description>

  <!-- The one list of the services. Maven takes no wildcard, and a module is no dependency, so each is in both parts. -->
  <modules>
    <module>tpi</module>
    <module>as</module>
    <module>al</module>
    <module>dl</module>
    <module>boc</module>
    <module>bic</module>
    <module>cf</module>
    <module>ci</module>
    <module>cad</module>
    <module>dgna</module>
    <module>sna</module>
    <module>pc</module>
    <module>ppc</module>
    <module>cw</module>
    <module>hold</module>
  </modules>

  <dependencies>
    <dependency><groupId>tetra.ss</groupId><artifactId>services.tpi</artifactId><version>${project.version}</version><type>pom</type></dependency>
    <dependency><groupId>tetra.ss</groupId><artifactId>services.as</artifactId><version>${project.version}</version><type>pom</type></dependency>
    <dependency><groupId>tetra.ss</groupId><artifactId>services.al</artifactId><version>${project.version}</version><type>pom</type></dependency>
    <dependency><groupId>tetra.ss</groupId><artifactId>services.dl</artifactId><version>${project.version}</version><type>pom</type></dependency>
    <dependency><groupId>tetra.ss</groupId><artifactId>services.boc</artifactId><version>${project.version}</version><type>pom</type></dependency>
    <dependency><groupId>tetra.ss</groupId><artifactId>services.bic</artifactId><version>${project.version}</version><type>pom</type></dependency>
    <dependency><groupId>tetra.ss</groupId><artifactId>services.cf</artifactId><version>${project.version}</version><type>pom</type></dependency>
    <dependency><groupId>tetra.ss</groupId><artifactId>services.ci</artifactId><version>${project.version}</version><type>pom</type></dependency>
    <dependency><groupId>tetra.ss</groupId><artifactId>services.cad</artifactId><version>${project.version}</version><type>pom</type></dependency>
    <dependency><groupId>tetra.ss</groupId><artifactId>services.dgna</artifactId><version>${project.version}</version><type>pom</type></dependency>
    <dependency><groupId>tetra.ss</groupId><artifactId>services.sna</artifactId><version>${project.version}</version><type>pom</type></dependency>
    <dependency><groupId>tetra.ss</groupId><artifactId>services.pc</artifactId><version>${project.version}</version><type>pom</type></dependency>
    <dependency><groupId>tetra.ss</groupId><artifactId>services.ppc</artifactId><version>${project.version}</version><type>pom</type></dependency>
    <dependency><groupId>tetra.ss</groupId><artifactId>services.cw</artifactId><version>${project.version}</version><type>pom</type></dependency>
    <dependency><groupId>tetra.ss</groupId><artifactId>services.hold</artifactId><version>${project.version}</version><type>pom</type></dependency>
  </dependencies>
</project>
