"""What lies under the root folder: volumes, their pages, and the pixels of each."""
