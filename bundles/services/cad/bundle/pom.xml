<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>tetra.ss</groupId>
    <artifactId>service-bundle</artifactId>
    <version>0.2.0</version>
    <relativePath>../../../../cnf/service</relativePath>
  </parent>

  <artifactId>tetra.ss.cad</artifactId>
  <description>Call Authorized by Dispatcher (EN 300 392-10-6)</description>

  <dependencies>
    <dependency>
      <groupId>tetra.ss</groupId>
      <artifactId>tetra.ss.cad.api</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>tetra.ss</groupId>
      <artifactId>tetra.ss.settings</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
