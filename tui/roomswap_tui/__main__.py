from roomswap_tui.cli import main

raise SystemExit(main())
