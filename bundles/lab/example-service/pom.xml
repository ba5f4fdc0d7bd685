<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>tetra.ss</groupId>
    <artifactId>bundles</artifactId>
    <version>0.2.0</version>
    <relativePath>../..</relativePath>
  </parent>

  <artifactId>tetra.ss.example</artifactId>
  <description>A vendor's own service, built on the contracts and the kit</description>

  <dependencies>
    <dependency>
      <groupId>tetra.ss</groupId>
      <artifactId>tetra.ss.kit</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>tetra.ss</groupId>
      <artifactId>tetra.ss.lab.rig</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
