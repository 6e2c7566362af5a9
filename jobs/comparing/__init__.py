"""The saving: a plan beside what the site does today, and beside other ways of picking."""
