"""What every search shares: one problem, one plan and one evaluation."""
