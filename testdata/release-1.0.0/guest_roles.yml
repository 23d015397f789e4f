visitor: "CN=alice"
