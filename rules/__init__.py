"""The built-in rules, a TOML file each."""
