- id: wavecert-certify
  name: wavecert certify
  description: Certifies the filter tables in the changed files. Say which files those are with `files`.
  entry: wavecert certify
  language: python
- id: wavecert
  name: wavecert
  description: Runs the command in `args`, such as certify with a baseline, which needs all files every time.
  entry: wavecert
  language: python
  pass_filenames: false
  always_run: true
