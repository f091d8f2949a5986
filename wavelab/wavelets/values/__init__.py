"""Ways to find the values of φ: on a dyadic grid, and by the branch method."""
