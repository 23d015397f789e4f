admin: ["CN=alice"]
