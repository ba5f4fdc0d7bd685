<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>tetra.ss</groupId>
    <artifactId>service-api</artifactId>
    <version>0.2.0</version>
    <relativePath>../../../../cnf/service-api</relativePath>
  </parent>

  <artifactId>tetra.ss.cad.api</artifactId>
  <description>The primitives of Call Authorized by Dispatcher</description>
</project>
