<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.epabc</groupId>
    <artifactId>epabc-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>epabc-bench</artifactId>
  <name>epabc-bench</name>
  <description>Benchmarks and experiments.</description>

  <properties>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.source.skip>true</maven.source.skip>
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
      <artifactId>epabc-cli</artifactId>
    </dependency>
    <dependency>
      <groupId>org.epabc</groupId>
      <artifactId>epabc-schedulers</artifactId>
    </dependency>
    <dependency>
      <groupId>org.epabc</groupId>
      <artifactId>epabc-emulator</artifactId>
    </dependency>
    <dependency>
      <groupId>org.epabc</groupId>
      <artifactId>epabc-models-extremes</artifactId>
    </dependency>
    <dependency>
      <groupId>org.epabc</groupId>
      <artifactId>epabc-models-examples</artifactId>
    </dependency>
    <dependency>
      <groupId>org.epabc</groupId>
      <artifactId>epabc-library</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jfree</groupId>
      <artifactId>jfreechart</artifactId>
      <version>1.5.6</version>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId>
      <artifactId>jmh-core</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <annotationProcessorPaths combine.children="append">
            <path>
              <groupId>org.openjdk.jmh</groupId>
              <artifactId>jmh-generator-annprocess</artifactId>
              <version>${jmh.version}</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
