package main

type fluidCommand struct{}
