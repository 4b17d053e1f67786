"""What differs between Windows, macOS and Linux. It loads neither Qt nor numpy, which may be what has failed."""
