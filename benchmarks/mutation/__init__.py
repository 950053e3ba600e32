"""Mutation testing: how many small faults, planted in the statistical core, do the tests catch?"""
