"""The values of φ and ψ: at a point, on a dyadic grid, and by the branch method."""
