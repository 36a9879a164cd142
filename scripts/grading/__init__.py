"""The parts of ``python -m scripts.grade``. See docs/grading.md."""
