<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>tetra.ss</groupId>
    <artifactId>service-lab</artifactId>
    <version>0.2.0</version>
    <relativePath>../../../../cnf/service-lab</relativePath>
  </parent>

  <artifactId>tetra.ss.lab.cad</artifactId>
  <description>What the lab needs for CAD</description>

  <dependencies>
    <dependency>
      <groupId>tetra.ss</groupId>
      <artifactId>tetra.ss.cad</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
