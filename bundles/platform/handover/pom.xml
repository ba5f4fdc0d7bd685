<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>tetra.ss</groupId>
    <artifactId>bundles</artifactId>
    <version>0.2.0</version>
    <relativePath>../..</relativePath>
  </parent>

  <artifactId>tetra.ss.handover</artifactId>
  <description>Holds the switch's work, and keeps core's state, while core or the store is replaced</description>

  <dependencies>
    <dependency>
      <groupId>tetra.ss</groupId>
      <artifactId>tetra.ss.api</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>tetra.ss</groupId>
      <artifactId>tetra.ss.lab.rig</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
