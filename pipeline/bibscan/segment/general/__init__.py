"""The making of the shipped general model, from public references and from ones that we render."""
