<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.epabc</groupId>
    <artifactId>epabc-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>epabc-models-examples</artifactId>
  <name>epabc-models-examples</name>
  <description>IID, Markov and composite-likelihood models.</description>

  <dependencies>
    <dependency>
      <groupId>org.epabc</groupId>
      <artifactId>epabc-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
    </dependency>
    <dependency>
      <groupId>org.epabc</groupId>
      <artifactId>epabc-library</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
