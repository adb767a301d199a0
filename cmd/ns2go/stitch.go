package main

type stitchCommand struct{}
