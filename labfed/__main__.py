from labfed.cli import main

main()
