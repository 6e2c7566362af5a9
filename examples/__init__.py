"""The example files, which are installed so that `pickroute ui` can offer them."""
