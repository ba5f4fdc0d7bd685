<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>tetra.ss</groupId>
    <artifactId>bundles</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>tetra.ss.priority</artifactId>
  <description>What the two priority services share. A private library that each embeds; it is never installed.</description>

  <dependencies>
    <dependency>
      <groupId>tetra.ss</groupId>
      <artifactId>tetra.ss.kit</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
