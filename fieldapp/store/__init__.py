"""The project file: schema, migrations, change log, backups and merge."""
