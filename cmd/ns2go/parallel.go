package main

type parallelCommand struct{}
