"""Plain data to a frozen, validated design in one unit system."""
