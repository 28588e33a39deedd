<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.epabc</groupId>
    <artifactId>epabc-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>epabc-api</artifactId>
  <name>epabc-api</name>
  <description>The interfaces that plugins implement.</description>
</project>
