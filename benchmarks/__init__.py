"""Speed targets (`python -m benchmarks`) and accuracy studies (`python -m benchmarks.accuracy`)."""
