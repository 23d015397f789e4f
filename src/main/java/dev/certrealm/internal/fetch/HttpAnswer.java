package dev.certrealm.internal.fetch;

import java.io.InputStream;
import java.net.http.HttpHeaders;

/** The head of an HTTP response, and its body still to be read. Closing the body hangs up. */
record HttpAnswer(int status, HttpHeaders headers, InputStream body) {}
