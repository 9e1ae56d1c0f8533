from bibscan.cli.main import main

main()
