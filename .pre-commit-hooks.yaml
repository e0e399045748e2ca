- id: kincheck
  name: kincheck
  description: Lint kinematic couplings
  entry: kincheck lint --only-designs --format concise
  language: python
  files: '(?i)\.(jsonc?|csv|tsv|xlsx|xlsm)$'
  require_serial: true
