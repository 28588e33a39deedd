<?xml version="1.0" encoding="UTF-8"?>
<!-- For .ci/compatibility, which builds the jars that ${scratch} holds. -->
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.epabc</groupId>
  <artifactId>epabc-compatibility</artifactId>
  <version>0</version>
  <packaging>pom</packaging>

  <build>
    <directory>${scratch}/target</directory>
    <plugins>
      <plugin>
        <groupId>com.github.siom79.japicmp</groupId>
        <artifactId>japicmp-maven-plugin</artifactId>
        <version>0.27.0</version>
        <configuration>
          <oldVersion>
            <file>
              <path>${scratch}/${released}.jar</path>
            </file>
          </oldVersion>
          <newVersion>
            <file>
              <path>${scratch}/current.jar</path>
            </file>
          </newVersion>
          <parameter>
            <includes>
              <include>org.epabc.api</include>
              <include>org.epabc.library</include>
              <include>org.epabc.result</include>
              <include>org.epabc.testkit</include>
            </includes>
            <!-- Only private classes extend these. -->
            <ignoreMissingClassesByRegularExpressions>
              <expression>org\.epabc\.internal\..*</expression>
            </ignoreMissingClassesByRegularExpressions>
            <accessModifier>protected</accessModifier>
            <onlyModified>true</onlyModified>
            <noAnnotations>true</noAnnotations>
            <skipPomModules>false</skipPomModules>
            <ignoreMissingOldVersion>false</ignoreMissingOldVersion>
            <breakBuildOnBinaryIncompatibleModifications>true</breakBuildOnBinaryIncompatibleModifications>
            <breakBuildOnSourceIncompatibleModifications>true</breakBuildOnSourceIncompatibleModifications>
          </parameter>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
