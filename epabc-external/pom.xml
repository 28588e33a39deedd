<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.epabc</groupId>
    <artifactId>epabc-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>epabc-external</artifactId>
  <name>epabc-external</name>
  <description>Simulators written in Python, R or any other language.</description>

  <properties>
    <!-- The tests count the JVM's child processes, so they are spread over JVMs and not over threads. -->
    <tests.parallel>false</tests.parallel>
    <forkCount>1C</forkCount>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.epabc</groupId>
      <artifactId>epabc-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.epabc</groupId>
      <artifactId>epabc-testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
