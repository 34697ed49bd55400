- id: wavecert-certify
  name: wavecert certify
  description: Certifies the wavelet filters in the changed files, and says nothing of files without one.
  entry: wavecert certify --discover
  language: python
  # It starts processes of its own, and its report groups the copies of a table.
  require_serial: true
- id: wavecert
  name: wavecert
  description: Runs the command in `args` at every commit.
  entry: wavecert
  language: python
  pass_filenames: false
  always_run: true
