<!-- Without this, ArchUnit logs each class that it reads. -->
<configuration>
  <root level="WARN"/>
</configuration>
