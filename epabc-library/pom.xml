<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.epabc</groupId>
    <artifactId>epabc-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>epabc-library</artifactId>
  <name>epabc-library</name>
  <description>Fits a model from Java code.</description>

  <properties>
    <!-- One test takes over the standard streams. -->
    <tests.parallel>false</tests.parallel>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.epabc</groupId>
      <artifactId>epabc-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.epabc</groupId>
      <artifactId>epabc-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.epabc</groupId>
      <artifactId>epabc-schedulers</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.epabc</groupId>
      <artifactId>epabc-emulator</artifactId>
      <scope>runtime</scope>
    </dependency>
  </dependencies>
</project>
