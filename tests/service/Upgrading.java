import java.io.ByteArrayInputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.List;

/** Posts args[1] to args[0] with the default client, which offers HTTP/2, and prints each reply on a line. */
class Upgrading {
  public static void main(String[] args) throws Exception {
    var client = HttpClient.newHttpClient();
    var fixed = BodyPublishers.ofString(args[1]);
    var chunked = BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(args[1].getBytes()));
    for (var body : List.of(fixed, chunked)) {
      for (var expect : List.of(false, true)) {
        var request = HttpRequest.newBuilder(URI.create(args[0])).expectContinue(expect).POST(body).build();
        System.out.println(client.send(request, BodyHandlers.ofString()).body());
      }
    }
  }
}
