// Command serve serves the built web site to this computer only.
package main

import (
	"flag"
	"fmt"
	"log"
	"net"
	"net/http"
)

func main() {
	port := flag.Int("port", 8080, "the port on 127.0.0.1")
	dir := flag.String("dir", "dist/web", "the folder to serve")
	flag.Parse()
	listener, err := net.Listen("tcp", fmt.Sprintf("127.0.0.1:%d", *port))
	if err != nil {
		log.Fatalf("%v; choose another port with make serve PORT=8081", err)
	}
	fmt.Printf("Crosstalk is at http://%s/ until you press Ctrl+C.\n", listener.Addr())
	log.Fatal(http.Serve(listener, http.FileServer(http.Dir(*dir))))
}
