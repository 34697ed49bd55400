from wavecert.oracle.cli import main

main()
