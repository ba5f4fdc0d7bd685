<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>tetra.ss</groupId>
    <artifactId>bundles</artifactId>
    <version>0.2.0</version>
    <relativePath>../..</relativePath>
  </parent>

  <artifactId>services.cad</artifactId>
  <packaging>pom</packaging>

  <modules>
    <module>api</module>
    <module>bundle</module>
    <module>lab</module>
  </modules>

  <dependencies>
    <dependency>
      <groupId>tetra.ss</groupId>
      <artifactId>tetra.ss.lab.cad</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
