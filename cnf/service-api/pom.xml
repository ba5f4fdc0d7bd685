<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>tetra.ss</groupId>
    <artifactId>bundles</artifactId>
    <version>0.2.0</version>
    <relativePath>../../bundles</relativePath>
  </parent>

  <artifactId>service-api</artifactId>
  <packaging>pom</packaging>
  <description>The parent of each service's API</description>

  <properties>
    <doclint.packages>${project.artifactId}</doclint.packages>
  </properties>

  <dependencies>
    <dependency>
      <groupId>tetra.ss</groupId>
      <artifactId>tetra.ss.api</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
