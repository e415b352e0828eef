"""One driver per family of modules behind one interface, and the scan loop."""
