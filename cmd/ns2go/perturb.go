package main

type perturbCommand struct{}
