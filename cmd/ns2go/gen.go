package main

type genCommand struct{}
