package dev.certrealm.http;

/** Ends the handling of a request, with the answer to give. */
final class EarlyResponse extends Exception {
  private static final long serialVersionUID = 1L;

  private final transient PkiResponse response;

  EarlyResponse(PkiResponse response) {
    super(null, null, false, false);
    this.response = response;
  }

  static EarlyResponse unparsable(String why) {
    return new EarlyResponse(PkiResponse.error(400, "x_content_parse_exception", why));
  }

  static EarlyResponse invalid(String why) {
    return new EarlyResponse(PkiResponse.error(400, "action_request_validation_exception", why));
  }

  PkiResponse response() {
    return response;
  }
}
