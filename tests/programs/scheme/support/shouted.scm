(DEFINE Shouted (QUOTE Word))
